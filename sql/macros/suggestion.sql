-- " Did you mean ...?" with the nearest of a list of words, or nothing if none is near.
create macro suggestion(word, choices) as
coalesce(
    ' Did you mean ''' || list_max(
        list_filter(
            list_transform(
                choices,
                lambda choice: struct_pack(score := jaro_winkler_similarity(word, choice), choice)
            ),
            lambda scored: scored.score > 0.85
        )
    ).choice || '''?',
    ''
)
