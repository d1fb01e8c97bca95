/* Signed fixed point: escape times in the Mandelbrot set. */
#include <stdint.h>

static int16_t times(int16_t a, int16_t b)
{
    return (int32_t)a * b / 250;
}

static uint8_t escape(int16_t real, int16_t imaginary)
{
    int16_t x = 0, y = 0, xx, yy;
    uint8_t steps;

    for (steps = 0; steps < 16; steps++) {
        xx = times(x, x);
        yy = times(y, y);
        if (xx + yy > 1024)
            break;
        y = times(x, y) * 2 + imaginary;
        x = xx - yy + real;
    }
    return steps;
}

uint16_t bench(uint16_t seed)
{
    uint16_t sum = 0;
    uint8_t row, column;

    for (row = 0; row < 12; row++)
        for (column = 0; column < 16; column++)
            sum = sum * 3 + escape((seed & 15) + column * 48 - 560, row * 48 - 288);
    return sum;
}
