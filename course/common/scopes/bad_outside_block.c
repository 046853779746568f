// atomc: check
void test(){
	{int k;} k=1; //~ error k //~ corrected {int k; k=1;}
}
void main(){}
