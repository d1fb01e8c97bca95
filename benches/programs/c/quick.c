/* Pointers and recursion: quicksort, then binary search. */
#include <stdint.h>

#define ITEMS 300

static int16_t data[ITEMS];

static void sort(int16_t *first, int16_t *last)
{
    int16_t *middle, *item, held;

    if (first >= last)
        return;
    for (middle = item = first; item < last; item++)
        if (*item < *last) {
            held = *item;
            *item = *middle;
            *middle++ = held;
        }
    held = *last;
    *last = *middle;
    *middle = held;
    sort(middle + 1, last);
    sort(first, middle - 1);
}

static uint16_t rank(int16_t value)
{
    uint16_t low = 0, high = ITEMS, middle;

    while (low < high) {
        middle = (low + high) >> 1;
        if (data[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint16_t bench(uint16_t seed)
{
    uint16_t i, sum = 0;

    for (i = 0; i < ITEMS; i++) {
        seed = seed * 5 + 12345;
        data[i] = seed >> 4;
    }
    sort(data, data + ITEMS - 1);
    for (i = 0; i < 4096; i += 16)
        sum = sum * 3 ^ rank(i);
    return sum;
}
