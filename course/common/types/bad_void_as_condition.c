// atomc: check
void g(){}
void test(){
	if(g()){} //~ error //~ corrected if(1){}
}
void main(){}
