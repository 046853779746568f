// atomc: check
struct N{struct N next;}; //~ error //~ corrected struct N{int next;};
void main(){}
