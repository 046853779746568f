// atomc: check
void test(){
	void h(){} //~ error //~ corrected {}
}
void main(){}
