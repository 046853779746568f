void main(){
	put_i(42);
}
