class Dish {
    @Override // <-
    public String tostring() { return "dish"; }
}

void main() {
    IO.println(new Dish());
}
