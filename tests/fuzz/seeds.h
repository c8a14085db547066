/* The fuzzer's first inputs: the sample game, and a file for each pixel format that it lacks. */
#pragma once

/* Saves each seed, and `mutant_count` spoilt copies of it. */
void save_fuzz_seeds(const char *folder, int mutant_count);

void save_text_seeds(const char *folder, int mutant_count);

/* Makes seeds of the small files below `folder`, in a folder of `inputs` for each fuzzer. */
void save_files_as_seeds(const char *folder, const char *inputs);
