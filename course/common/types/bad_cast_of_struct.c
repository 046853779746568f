// atomc: check
struct P{int x;};
struct P s;
void test(){
	(int)s; //~ error //~ corrected (int)s.x;
}
void main(){}
