// atomc: check -w
int v[3];
void test(){
	while(v){}
}
void main(){}
