/* The fuzzer's first inputs: the sample game, and a file for each pixel format that it lacks. */
#pragma once

void save_fuzz_seeds(const char *folder);
