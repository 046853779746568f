// atomc: check -w
void test(){
	int w[];
}
void main(){}
