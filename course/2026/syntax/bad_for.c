// atomc: check
int i;
void test(){
	for(i=0;i<3;i=i+1){} //~ error //~ corrected while(i<3){i=i+1;}
}
void main(){}
