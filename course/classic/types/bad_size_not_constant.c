// atomc: check
int i;
void test(){
	int w[i]; //~ error //~ corrected int w[2];
}
void main(){}
