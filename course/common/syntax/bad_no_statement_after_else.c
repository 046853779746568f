// atomc: check
int i;
void test(){
	{if(i); else} //~ error //~ corrected {if(i); else;}
}
void main(){}
