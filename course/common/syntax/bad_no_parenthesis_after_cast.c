// atomc: check
int i;
void test(){
	i=(int 1; //~ error ) //~ corrected i=(int)1;
}
void main(){}
