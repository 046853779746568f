// atomc: check
void test(){
	int m[2][2]; //~ error //~ corrected int m[4];
}
void main(){}
