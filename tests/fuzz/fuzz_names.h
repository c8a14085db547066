/* Some formats go by the extension too, so an input's first byte chooses its file's name. */
#pragma once

static const char *const fuzz_names[] = {"input.bin",  "input.mix", "input.pak",
                                         "input.txtr", "input.frd", "input.zip"};
