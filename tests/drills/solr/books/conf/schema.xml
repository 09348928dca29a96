<schema name="books" version="1.7">
  <fieldType name="string" class="solr.StrField"/>
  <fieldType name="text" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer class="solr.StandardTokenizerFactory"/>
      <filter class="solr.LowerCaseFilterFactory"/>
    </analyzer>
  </fieldType>
  <field name="id" type="string"/>
  <field name="topic" type="text" multiValued="true"/>
  <field name="topic_exact" type="string" multiValued="true"/>
  <copyField source="topic" dest="topic_exact"/>
  <uniqueKey>id</uniqueKey>
</schema>
