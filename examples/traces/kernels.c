/* Four small kernels with different habits of memory use, to be traced.
 * It uses no C library, so that the trace holds nothing but this code. */

enum { KEYS = 3000, BUCKETS = 512, NODES = 1200, SIDE = 36, ROUNDS = 3 };

struct node {
    struct node *next;
    unsigned key, count;
};

static unsigned keys[KEYS];
static struct node *buckets[BUCKETS], nodes[NODES];
static int left[SIDE][SIDE], right[SIDE][SIDE], product[SIDE][SIDE];

static unsigned draw(unsigned *seed, unsigned below) {
    *seed = *seed * 1664525u + 1013904223u;
    return (*seed >> 8) % below;
}

/* Low numbers are much the most common, as with the words of a text. */
static unsigned draw_skewed(unsigned *seed, unsigned below) {
    return draw(seed, draw(seed, draw(seed, below) + 1) + 1);
}

/* Scans that narrow until they fit the cache. */
static void quicksort(int low, int high) {
    while (low < high) {
        unsigned pivot = keys[(low + high) / 2];
        int up = low, down = high;
        while (up <= down) {
            while (keys[up] < pivot) up++;
            while (keys[down] > pivot) down--;
            if (up <= down) {
                unsigned held = keys[up];
                keys[up++] = keys[down];
                keys[down--] = held;
            }
        }
        quicksort(low, down);
        low = up;
    }
}

/* The top of the search tree is hot, and its leaves are cold. */
static int search(unsigned key) {
    int low = 0, high = KEYS - 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (keys[middle] < key) low = middle + 1;
        else high = middle;
    }
    return low;
}

/* Pointer chasing through a hash table. */
static void tally(unsigned key, int *used) {
    struct node **link = &buckets[(key * 2654435761u >> 16) % BUCKETS];
    while (*link && (*link)->key != key) link = &(*link)->next;
    if (!*link) {
        *link = &nodes[(*used)++];
        (*link)->key = key;
    }
    (*link)->count++;
}

/* Strides down the columns of one matrix, again and again. */
static void multiply_rows(int first, int count) {
    for (int row = first; row < first + count; row++)
        for (int column = 0; column < SIDE; column++) {
            int sum = 0;
            for (int k = 0; k < SIDE; k++) sum += left[row][k] * right[k][column];
            product[row][column] = sum;
        }
}

void _start(void) {
    unsigned seed = 1;
    int used = 0, found = 0;
    for (int i = 0; i < KEYS; i++) keys[i] = draw(&seed, 1 << 20);
    for (int i = 0; i < SIDE * SIDE; i++) {
        left[i / SIDE][i % SIDE] = draw(&seed, 9);
        right[i / SIDE][i % SIDE] = draw(&seed, 9);
    }
    quicksort(0, KEYS - 1);
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < 2000; i++) {
            tally(draw_skewed(&seed, NODES), &used);
            if (i % 4 == 0) found += search(draw_skewed(&seed, 1 << 20));
        }
        multiply_rows(round * 4, 4);
    }
    /* exit(0) on x86-64 Linux. The results are operands, so that the compiler keeps the work. */
    __asm__ volatile("syscall" : : "a"(60), "D"(0), "r"(found), "r"(product), "r"(nodes) : "memory");
}
