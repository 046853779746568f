// atomc: check
struct P{int x;};
struct P s;
void test(){
	if(s){} //~ error //~ corrected if(s.x){}
}
void main(){}
