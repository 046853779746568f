// atomc: check -w
int i;
int v[3];
void test(){
	i=!v;
}
void main(){}
