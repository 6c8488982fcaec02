"""The HTML report. Each topic makes plain `Section`s, and `page` alone turns them into markup."""
