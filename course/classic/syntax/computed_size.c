// atomc: check -w
void test(){
	int w[20/4+5];
}
void main(){}
