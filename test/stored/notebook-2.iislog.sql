-- %% [logparser]
-- source: ../fixtures/clean.log
// Only comments,
/* of every
   kind. */

-- %% [markdown]
-- # Hits

-- %% [logparser]
-- filter: ms>60
SELECT cs-uri-stem, COUNT(*) AS Hits FROM '[LOGFILEPATH]' GROUP BY cs-uri-stem ORDER BY Hits DESC

-- %%
SELECT line, resource FROM errors
