// atomc: check
struct P{int x;};
struct P s;
void test(){
	s<1; //~ error //~ corrected s.x<1;
}
void main(){}
