// atomc: check -w
void test(){
	for(;;)break;
	while(1){break;}
}
void main(){}
