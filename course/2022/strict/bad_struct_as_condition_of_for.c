// atomc: check
struct P{int x;};
struct P s;
void test(){
	for(;s;){} //~ error //~ corrected for(;s.x;){}
}
void main(){}
