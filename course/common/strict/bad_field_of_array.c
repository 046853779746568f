// atomc: check
struct P{int x;};
struct P ps[2];
void test(){
	ps.x; //~ error //~ corrected ps[0].x;
}
void main(){}
