// atomc: check
void g(){}
void test(){
	(int)g(); //~ error //~ corrected g();
}
void main(){}
