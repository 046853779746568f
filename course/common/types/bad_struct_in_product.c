// atomc: check
struct P{int x;};
struct P s;
void test(){
	s*2; //~ error //~ corrected s.x*2;
}
void main(){}
