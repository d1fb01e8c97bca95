/* Division and strings: numbers to text, counted in a hash table. */
#include <stdint.h>
#include <string.h>

#define BUCKETS 251

static uint8_t counts[BUCKETS], digits[6];

static void tally(uint16_t number)
{
    uint8_t at = sizeof(digits);
    uint16_t hash = 0;

    do {
        digits[--at] = '0' + number % 10;
        number /= 10;
    } while (number);
    for (; at < sizeof(digits); at++)
        hash = hash * 31 + digits[at];
    counts[(hash & 32767) % BUCKETS]++;
}

uint16_t bench(uint16_t seed)
{
    uint16_t i, sum = 0;

    memset(counts, 0, BUCKETS);
    for (i = 0; i < 400; i++)
        tally(seed + i * 73);
    for (i = 0; i < BUCKETS; i++)
        sum = sum * 3 + counts[i];
    return sum;
}
