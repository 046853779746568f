// Press Run. Then try Step, Phases, or a mistake of your own.
// This is AtomC. Everyday C, with #include, works here too.

// Moves values[last] to its place among the sorted ones.
void insert(int values[], int last)
{
    int larger;
    if (last > 0 && values[last - 1] > values[last]) {
        larger = values[last - 1];
        values[last - 1] = values[last];
        values[last] = larger;
        insert(values, last - 1);
    }
}

int main()
{
    int values[5], i;
    for (i = 0; i < 5; i = i + 1) {
        values[i] = (i - 3) * (i - 3);
        insert(values, i);
    }
    for (i = 0; i < 5; i = i + 1) {
        put_i(values[i]);
        put_c(' ');
    }
    return 0;
}
