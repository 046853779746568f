// atomc: check
struct P{int x;};
struct P s;
void test(){
	s.y; //~ error //~ corrected s.x;
}
void main(){}
