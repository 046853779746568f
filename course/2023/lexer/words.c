// atomc: --emit=tokens
int double char void struct if else while return
for break
x _a1 integer If do // a comment
void main(){}
