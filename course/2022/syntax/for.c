// atomc: check -w
int i;
void test(){
	for(i=0;i<3;i=i+1){}
}
void main(){}
