// atomc: --emit=symbols
double mean(double v[],int n){
	double sum;
	int i;
	return 0.0;
}
void main(){
	char c;
}
