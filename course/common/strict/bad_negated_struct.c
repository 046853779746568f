// atomc: check
struct P{int x;};
struct P s;
void test(){
	-s; //~ error //~ corrected -s.x;
}
void main(){}
