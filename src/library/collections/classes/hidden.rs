//! The JDK's inner classes. Scripts cannot name them, but `getClass()` shows them.

use super::{
    COLLECTION, ENTRY, LIST, MAP, NAVIGABLE_MAP, NAVIGABLE_SET, QUEUE, RANDOM_ACCESS, SEQUENCED_COLLECTION,
    SEQUENCED_MAP, SEQUENCED_SET, SET,
};
use crate::value::NativeClass;

macro_rules! hidden {
    ($($class:ident = $name:literal: $($supertype:ident),+;)*) => {$(
        pub static $class: NativeClass = NativeClass::new(concat!("java.util.", $name), "", &[$(&$supertype),+], &[]);
    )*};
}

hidden! {
    IMMUTABLE_LIST = "ImmutableCollections$ListN": LIST, RANDOM_ACCESS;
    SHORT_IMMUTABLE_LIST = "ImmutableCollections$List12": LIST, RANDOM_ACCESS;
    IMMUTABLE_SET = "ImmutableCollections$SetN": SET;
    SHORT_IMMUTABLE_SET = "ImmutableCollections$Set12": SET;
    IMMUTABLE_MAP = "ImmutableCollections$MapN": MAP;
    SHORT_IMMUTABLE_MAP = "ImmutableCollections$Map1": MAP;
    KEY_VALUE_HOLDER = "KeyValueHolder": ENTRY;
    ARRAY_AS_LIST = "Arrays$ArrayList": LIST, RANDOM_ACCESS;
    SUB_LIST = "ArrayList$SubList": LIST;
    NODE = "HashMap$Node": ENTRY;
    KEY_SET = "HashMap$KeySet": SET;
    VALUES = "HashMap$Values": COLLECTION;
    ENTRY_SET = "HashMap$EntrySet": SET;
    LINKED_KEY_SET = "LinkedHashMap$LinkedKeySet": SEQUENCED_SET;
    LINKED_VALUES = "LinkedHashMap$LinkedValues": SEQUENCED_COLLECTION;
    LINKED_ENTRY_SET = "LinkedHashMap$LinkedEntrySet": SEQUENCED_SET;
    TREE_KEY_SET = "TreeMap$KeySet": NAVIGABLE_SET;
    CONCURRENT_KEY_SET = "concurrent.ConcurrentHashMap$KeySetView": SET;
    EMPTY_LIST = "Collections$EmptyList": LIST, RANDOM_ACCESS;
    EMPTY_SET = "Collections$EmptySet": SET;
    EMPTY_MAP = "Collections$EmptyMap": MAP;
    SINGLETON_LIST = "Collections$SingletonList": LIST, RANDOM_ACCESS;
    SINGLETON_SET = "Collections$SingletonSet": SET;
    SINGLETON_MAP = "Collections$SingletonMap": MAP;
    COPIES_LIST = "Collections$CopiesList": LIST, RANDOM_ACCESS;
    LIFO_QUEUE = "Collections$AsLIFOQueue": QUEUE;
    SET_FROM_MAP = "Collections$SetFromMap": SET;
    SEQUENCED_SET_FROM_MAP = "Collections$SequencedSetFromMap": SEQUENCED_SET;
    UNMODIFIABLE_COLLECTION = "Collections$UnmodifiableCollection": COLLECTION;
    UNMODIFIABLE_SEQUENCED_COLLECTION = "Collections$UnmodifiableSequencedCollection": SEQUENCED_COLLECTION;
    UNMODIFIABLE_LIST = "Collections$UnmodifiableRandomAccessList": LIST, RANDOM_ACCESS;
    UNMODIFIABLE_SET = "Collections$UnmodifiableSet": SET;
    UNMODIFIABLE_SEQUENCED_SET = "Collections$UnmodifiableSequencedSet": SEQUENCED_SET;
    UNMODIFIABLE_NAVIGABLE_SET = "Collections$UnmodifiableNavigableSet": NAVIGABLE_SET;
    UNMODIFIABLE_MAP = "Collections$UnmodifiableMap": MAP;
    UNMODIFIABLE_SEQUENCED_MAP = "Collections$UnmodifiableSequencedMap": SEQUENCED_MAP;
    UNMODIFIABLE_NAVIGABLE_MAP = "Collections$UnmodifiableNavigableMap": NAVIGABLE_MAP;
}
