// atomc: check
int i;
void test(){
	while(i {} //~ error ) //~ corrected while(i){}
}
void main(){}
