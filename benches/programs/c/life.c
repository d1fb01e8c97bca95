/* Neighbours in a grid of bytes: Conway's Life. */
#include <stdint.h>
#include <string.h>

#define WIDTH 18
#define SIZE (WIDTH * WIDTH)

static uint8_t world[SIZE], next_world[SIZE];

static void generation(void)
{
    uint8_t row, column, count;
    uint16_t at;
    const uint8_t *above;

    for (row = 1; row < WIDTH - 1; row++)
        for (column = 1; column < WIDTH - 1; column++) {
            at = row * WIDTH + column;
            above = world + at - WIDTH - 1;
            count = above[0] + above[1] + above[2] + above[WIDTH] + above[WIDTH + 2]
                + above[2 * WIDTH] + above[2 * WIDTH + 1] + above[2 * WIDTH + 2];
            next_world[at] = (count | above[WIDTH + 1]) == 3;
        }
    memcpy(world, next_world, SIZE);
}

uint16_t bench(uint16_t seed)
{
    uint16_t i, sum = 0;

    for (i = 0; i < SIZE; i++) {
        seed = seed * 5 + 11;
        world[i] = seed >> 6 & 1;
    }
    memset(next_world, 0, SIZE);
    for (i = 0; i < 6; i++)
        generation();
    for (i = 0; i < SIZE; i++)
        if (world[i])
            sum += i;
    return sum;
}
