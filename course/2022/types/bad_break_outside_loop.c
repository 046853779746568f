// atomc: check
void test(){
	break; //~ error //~ corrected while(1)break;
}
void main(){}
