#ifndef PART
#define PART 0
#endif
struct Stack { int count, items[4]; };
int top(const struct Stack *stack);

#if PART != 2
int main(void) {
    struct Stack stack;
    stack.count = 1, stack.items[0] = 5;
    top(&stack);
    stack.count = 0;
    if (top(&stack) != 5) return 1;
    stack.count = 1;
    return top(&stack) + 1; //~ fault items
}
#endif

#if PART != 1
int top(const struct Stack *stack) { return stack->items[stack->count]; }
#endif
