// atomc: check
int i;
void test(){
	for(;;i=i+1{} //~ error //~ corrected for(;;i=i+1){}
}
void main(){}
