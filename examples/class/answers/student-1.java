List<Integer> lengths(Stream<String> words) {
    return words.map(String::length).filter(n -> n > 3).limit(2).toList();
}

int total(List<String> words) {
    return words.stream().map(String::length).reduce(0, Integer::sum);
}
