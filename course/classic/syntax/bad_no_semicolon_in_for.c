// atomc: check
int i;
void test(){
	for(i=0;i<3){} //~ error ; //~ corrected for(i=0;i<3;){}
}
void main(){}
