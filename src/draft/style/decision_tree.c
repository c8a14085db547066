#include "draft/style/decision_tree.h"

#include <math.h>

enum {
    LEVELS = 256,
    CHANNELS = 4,
    MOST_DEPTH = 16,
    LEAST_EXAMPLES = 4 /* fewer would teach it the slips of the font's artist */
};

/* The share of the variance of colours that a split must remove. */
static const double least_gain = 0.06;
static const double smooth_spread = 40; /* what the eye does not see, for each example */
static const double preference_for_earlier = 1.03;

struct sums {
    int32_t count;
    int32_t channels[CHANNELS];
};

static void add_look(struct sums *sums, struct rgba look)
{
    sums->count++;
    sums->channels[0] += look.r;
    sums->channels[1] += look.g;
    sums->channels[2] += look.b;
    sums->channels[3] += look.a;
}

static void add_sums(struct sums *sums, const struct sums *more, int sign)
{
    sums->count += sign * more->count;
    for (int i = 0; i < CHANNELS; i++)
        sums->channels[i] += sign * more->channels[i];
}

static double explained(const struct sums *sums)
{
    double total = 0;
    for (int i = 0; i < CHANNELS; i++)
        total += (double)sums->channels[i] * sums->channels[i];
    return total / sums->count;
}

static double distance_from_mean(const struct sums *all, struct rgba look)
{
    const uint8_t channels[CHANNELS] = {look.r, look.g, look.b, look.a};
    double total = 0;
    for (int i = 0; i < CHANNELS; i++) {
        double gap = channels[i] - (double)all->channels[i] / all->count;
        total += gap * gap;
    }
    return total;
}

static struct rgba commonest_pixel(const struct example *examples, size_t count)
{
    uint32_t votes[LEVELS] = {0};
    struct rgba best = examples->pixel;
    for (const struct example *at = examples; at < examples + count; at++)
        if (++votes[at->pixel.r] > votes[best.r])
            best = at->pixel;
    return best;
}

/* Returns how much the best threshold for the feature reduces the variance. It lies midway between
 * examples. */
static double try_clue(const struct example *examples, size_t count, const struct sums *all,
                       int feature, uint8_t *threshold)
{
    struct sums by_level[LEVELS] = {0};
    for (const struct example *at = examples; at < examples + count; at++)
        add_look(&by_level[at->features[feature]], at->look);
    struct sums below = {0};
    struct sums above = *all;
    double best = 0;
    for (int level = 0, previous = 0; level < LEVELS; level++) {
        if (by_level[level].count == 0)
            continue;
        if (below.count >= LEAST_EXAMPLES && above.count >= LEAST_EXAMPLES) {
            double gain = explained(&below) + explained(&above) - explained(all);
            if (gain > best) {
                best = gain;
                *threshold = (uint8_t)((previous + level + 1) / 2);
            }
        }
        add_sums(&below, &by_level[level], 1);
        add_sums(&above, &by_level[level], -1);
        previous = level;
    }
    return best;
}

/* Puts the examples of the first branch first, and returns their number. */
static size_t part_examples(struct example *examples, size_t count, const struct decision *node)
{
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        if (examples[i].features[node->feature] < node->threshold) {
            struct example moved = examples[below];
            examples[below++] = examples[i];
            examples[i] = moved;
        }
    }
    return below;
}

static bool grow(const struct grower *grower, struct decision *node, struct example *examples,
                 size_t count, int depth)
{
    struct sums all = {0};
    for (size_t i = 0; i < count; i++)
        add_look(&all, examples[i].look);
    double spread = 0;
    double nearest = INFINITY;
    for (size_t i = 0; i < count; i++) {
        double distance = distance_from_mean(&all, examples[i].look);
        spread += distance;
        if (distance < nearest)
            node->pixel = examples[i].pixel;
        nearest = fmin(nearest, distance);
    }
    if (grower->takes_votes)
        node->pixel = commonest_pixel(examples, count);
    if (depth == MOST_DEPTH || spread < (grower->is_smooth ? smooth_spread * (double)count : 1))
        return true;

    double best = least_gain * spread;
    for (int feature = 0; feature < FEATURE_COUNT; feature++) {
        uint8_t threshold = 0;
        double gain = try_clue(examples, count, &all, feature, &threshold);
        if (gain > best * preference_for_earlier) {
            best = gain;
            node->feature = (uint8_t)feature;
            node->threshold = threshold;
        }
    }
    if (node->threshold == 0)
        return true;
    struct decision *branches = arena_array(grower->arena, 2, sizeof *branches, grower->error);
    node->branches = branches;
    size_t below = part_examples(examples, count, node);
    return branches && grow(grower, &branches[0], examples, below, depth + 1) &&
           grow(grower, &branches[1], examples + below, count - below, depth + 1);
}

bool decision_tree_grow(const struct grower *grower, struct decision *root,
                        struct example *examples, size_t count)
{
    *root = (struct decision){0};
    return count == 0 || grow(grower, root, examples, count, 0);
}
