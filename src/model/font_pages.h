/* Packs a font's exported glyphs onto pages of one size, in rows and in Unicode order. */
#pragma once

#include "model/font.h"

void font_plan_pages(struct font *font);
