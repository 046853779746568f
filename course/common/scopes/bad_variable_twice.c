// atomc: check
void test(){
	int k; char k; //~ error k //~ corrected int k; char c;
}
void main(){}
