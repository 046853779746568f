// atomc: check
struct P{int x;};
struct P mk(){struct P p; p.x=1; return p;}
void test(){
	mk().x=1; //~ error //~ corrected mk().x;
}
void main(){}
