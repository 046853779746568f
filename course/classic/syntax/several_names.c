// atomc: check -w
void test(){
	int a,b[2];
}
void main(){}
