// atomc: check
int i;
void test(){
	i=(i+1; //~ error //~ corrected i=(i+1);
}
void main(){}
