/* Runs the suites. CK_RUN_SUITE chooses one, and GLYPHFS_ONLY the tests with that in their name. */
#include <stdlib.h>

#include "support/test.h"

static SRunner *runner;

void test_register(const char *file, const TTest *test, int count)
{
    static const char *current_file;
    static TCase *current;
    static char names[64][64];
    static size_t suite_count;
    if (!runner)
        runner = srunner_create(NULL);
    if (!current_file || strcmp(current_file, file) != 0) {
        const char *base = strrchr(file, '/') + 1;
        char *name = memcpy(names[suite_count++], base, strlen(base) - strlen("_test.c"));
        Suite *suite = suite_create(name);
        current_file = file;
        current = tcase_create(name);
        tcase_add_checked_fixture(current, fixture_begin, fixture_end);
        tcase_set_timeout(current, 600); /* only against a hang */
        suite_add_tcase(suite, current);
        srunner_add_suite(runner, suite);
    }
    const char *only = getenv("GLYPHFS_ONLY");
    if (!only || strstr(test->name, only))
        tcase_add_loop_test(current, test, 0, count);
}

int main(void)
{
    srunner_run_all(runner, CK_ENV);
    bool has_passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return has_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
