// atomc: check
struct P{int x;};
struct P s;
void test(){
	s==s; //~ error //~ corrected s.x==s.x;
}
void main(){}
