-- The sources being written: all of them, unless the runner works through source_pages.
select min(first_key) as first_key, max(last_key) as last_key from source_pages
