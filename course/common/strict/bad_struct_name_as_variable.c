// atomc: check
struct P{int x;};
void test(){
	P.x=1; //~ error //~ corrected struct P p; p.x=1;
}
void main(){}
