// atomc: check
void test(){
	while(); //~ error condition //~ corrected while(0);
}
void main(){}
