// atomc: check
struct P{int x;};
int i;
void test(){
	(struct P)i; //~ error //~ corrected (double)i;
}
void main(){}
