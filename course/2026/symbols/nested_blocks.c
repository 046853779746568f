// atomc: --emit=symbols
void main(){
	int a;
	{
		double a;
		{char b;}
	}
	{int c[2];}
}
