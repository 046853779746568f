// atomc: check
void test(){
	while(1){break} //~ error //~ corrected while(1){break;}
}
void main(){}
