int factorial(int n){
	if(n<2)return 1;
	return n*factorial(n-1);
}
void main(){
	put_i(factorial(10));
}
