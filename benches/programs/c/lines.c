/* Variables and bit masks: Bresenham's lines in a bitmap. */
#include <stdint.h>
#include <string.h>

static uint8_t screen[1024];

static void line(uint8_t x, uint8_t y, uint8_t x1, uint8_t y1)
{
    int8_t sx = x1 < x ? -1 : 1, sy = y1 < y ? -1 : 1;
    int16_t dx = x1 < x ? x - x1 : x1 - x, dy = y1 < y ? y - y1 : y1 - y;
    int16_t error = dx - dy, twice;
    uint8_t count = (dx > dy ? dx : dy) + 1;

    for (; count; count--) {
        screen[y * 16 + (x >> 3)] ^= 128 >> (x & 7);
        twice = error * 2;
        if (twice > -dy) {
            error -= dy;
            x += sx;
        }
        if (twice < dx) {
            error += dx;
            y += sy;
        }
    }
}

uint16_t bench(uint16_t seed)
{
    uint16_t i, from, sum = 0;

    memset(screen, 0, sizeof(screen));
    for (i = 0; i < 60; i++) {
        from = seed * 5 + 31;
        seed = from * 5 + 31;
        line(from & 127, from >> 8 & 63, seed & 127, seed >> 8 & 63);
    }
    for (i = 0; i < sizeof(screen); i++)
        sum = sum * 3 + screen[i];
    return sum;
}
