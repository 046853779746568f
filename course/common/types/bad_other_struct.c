// atomc: check
struct P{int x;};
struct P s;
struct Q{int x;};
struct Q q;
void test(){
	s=q; //~ error //~ corrected s=s;
}
void main(){}
