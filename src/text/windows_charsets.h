/* The character sets by which Windows, and the fonts made there, name a code page. */
#pragma once

/* Both give a name for iconv, or NULL. */
const char *windows_charset_page(unsigned number);
const char *windows_charset_page_named(const char *name);
