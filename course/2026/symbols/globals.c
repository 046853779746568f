// atomc: --emit=symbols
int count;
double weights[4];
char name[10];
void main(){}
