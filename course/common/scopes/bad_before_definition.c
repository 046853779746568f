// atomc: check
void test(){
	k=1; int k; //~ error k //~ corrected int k; k=1;
}
void main(){}
