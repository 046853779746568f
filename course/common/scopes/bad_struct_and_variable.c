// atomc: check
struct P{int x;};
int P; //~ error P //~ corrected int p;
void main(){}
