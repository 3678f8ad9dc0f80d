List<Integer> lengths(Stream<String> words) {
    return words.limit(2).map(String::length).filter(n -> n > 3).toList();
}
