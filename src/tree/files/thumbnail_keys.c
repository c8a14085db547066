#include "tree/files/thumbnail_keys.h"

#include <ctype.h>

#include "image/png_write.h"

/* File managers hash what GLib makes of a name, so this leaves the same characters alone. */
void thumbnail_append_uri(struct buffer *out, const char *name)
{
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        if (*at < 0x80 && (isalnum(*at) || strchr("!$&'()*+,-.:=@_~", *at))) {
            buffer_append(out, at, 1);
        } else {
            buffer_append_char(out, '%');
            buffer_append_hex(out, *at, 2);
        }
    }
}

void thumbnail_append_keys(struct buffer *out, const char *picture_name, struct timespec modified)
{
    struct buffer value = {0};
    thumbnail_append_uri(&value, picture_name);
    png_append_text_chunk(out, "Thumb::URI", buffer_string(&value));

    /* The standard has whole seconds, but Thunar compares microseconds too. */
    value.size = 0;
    buffer_append_decimal(&value, modified.tv_sec, 1);
    if (modified.tv_nsec >= 1000)
        buffer_printf(&value, ".%06ld", modified.tv_nsec / 1000);
    png_append_text_chunk(out, "Thumb::MTime", buffer_string(&value));
    out->failed |= value.failed;
    buffer_free(&value);
}
