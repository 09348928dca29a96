"""Readings that pypinyin's dictionaries lack, or rank wrongly for headings."""


def _table(text: str) -> dict[str, tuple[str, ...]]:
    entries = (entry.split(":") for entry in text.split())
    return {word: tuple(reading.split("-")) for word, reading in entries}


SURNAMES = _table("""
曾:zeng 仇:qiu 解:xie 单:shan 区:ou 朴:piao 查:zha 盖:ge 乐:yue 缪:miao 翟:zhai 覃:qin
繁:po 召:shao 种:chong 秘:bi 折:she 员:yun 蕃:pi 能:nai 句:gou 都:du 便:pian 黑:he 隗:wei
炅:gui 祭:zhai 尉:wei 殷:yin 薄:bo 柏:bai 卜:bu 贲:ben 长:chang 车:che 重:chong 传:chuan
刀:dao 费:fei 冯:feng 藏:zang 贾:jia 阚:kan 隽:juan 牟:mou 粘:nian 乜:nie 番:pan 莘:shen
沈:shen 盛:sheng 石:shi 宿:su 眭:sui 洗:xian 冼:xian 叶:ye 於:yu 蔚:yu 么:yao 郇:xun 筠:yun
褚:chu 谌:chen 晟:sheng 厍:she 佴:nai 逄:pang 适:shi 行:xing 朝:chao 参:can 圈:quan 纪:ji
万俟:mo-qi 尉迟:yu-chi 单于:chan-yu 长孙:zhang-sun 澹台:tan-tai 令狐:ling-hu 皇甫:huang-fu
乐正:yue-zheng 子车:zi-ju 宰父:zai-fu 亓官:qi-guan 欧阳:ou-yang 司马:si-ma 诸葛:zhu-ge
上官:shang-guan 司徒:si-tu 司空:si-kong 夏侯:xia-hou 东方:dong-fang 公孙:gong-sun 慕容:mu-rong
宇文:yu-wen 端木:duan-mu 南宫:nan-gong 西门:xi-men 独孤:du-gu 闻人:wen-ren 赫连:he-lian
呼延:hu-yan 拓跋:tuo-ba 完颜:wan-yan 耶律:ye-lv 纳兰:na-lan 钟离:zhong-li 申屠:shen-tu
仲长:zhong-chang 公冶:gong-ye 太史:tai-shi 鲜于:xian-yu 淳于:chun-yu 爱新觉罗:ai-xin-jue-luo
""")
"""Surnames whose characters have several readings, and surnames of several characters."""

ALONE = _table("""
长:chang 都:du 什:shi 还:huan 似:si 茄:qie 佛:fo 泊:bo 塞:sai 谁:shui 着:zhe 曝:bao 粘:nian
""")
"""How a character outside any known word is likeliest read in a heading, rather than in prose."""

LITERARY = _table("白:bo 百:bo")
"""Readings that modern dictionaries have dropped, but that older romanisations keep: Li Po."""

WORDS = _table("""
重庆:chong-qing 厦门:xia-men 蚌埠:beng-bu 六安:lu-an 六合:lu-he 番禺:pan-yu 铅山:yan-shan
乐清:yue-qing 乐亭:lao-ting 乐陵:lao-ling 单县:shan-xian 蔚县:yu-xian 洪洞:hong-tong
繁峙:fan-shi 长子:zhang-zi 东阿:dong-e 曲阜:qu-fu 莘县:shen-xian 浚县:xun-xian 泌阳:bi-yang
中牟:zhong-mu 涡阳:guo-yang 枞阳:zong-yang 黄陂:huang-pi 尉犁:yu-li 龟兹:qiu-ci 吐蕃:tu-bo
月氏:yue-zhi 大宛:da-yuan 会稽:kuai-ji 阿房宫:e-pang-gong 高句丽:gao-gou-li 可汗:ke-han
藏族:zang-zu 藏文:zang-wen 藏语:zang-yu 藏医:zang-yi 藏药:zang-yao 藏学:zang-xue 藏传:zang-chuan
藏书:cang-shu 道藏:dao-zang 大藏:da-zang 青藏:qing-zang 汉藏:han-zang 乐府:yue-fu 乐理:yue-li
传记:zhuan-ji 列传:lie-zhuan 评传:ping-zhuan 别传:bie-zhuan 正传:zheng-zhuan 左传:zuo-zhuan
浒传:hu-zhuan 校勘:jiao-kan 校雠:jiao-chou 校注:jiao-zhu 校验:jiao-yan 校准:jiao-zhun
重构:chong-gou 重用:chong-yong 重定:chong-ding 重组:chong-zu 重载:chong-zai 重启:chong-qi
重传:chong-chuan 重整:chong-zheng 重排:chong-pai 重编:chong-bian 重写:chong-xie 多重:duo-chong
调制:tiao-zhi 调试:tiao-shi 调控:tiao-kong 调频:tiao-pin 调速:tiao-su 调压:tiao-ya 解调:jie-tiao
调谐:tiao-xie 调幅:tiao-fu 调优:tiao-you 调温:tiao-wen 可调:ke-tiao 微调:wei-tiao
弹性:tan-xing 弹塑:tan-su 弹簧:tan-huang 弹词:tan-ci 粘弹:nian-tan 黏弹:nian-tan
命令行:ming-ling-hang 行业:hang-ye 行列:hang-lie 模具:mu-ju 模板:mu-ban 轧制:zha-zhi
轧机:zha-ji 轧钢:zha-gang 冷轧:leng-zha 热轧:re-zha 地壳:di-qiao 甲壳:jia-qiao 曝光:bao-guang
""")
"""Place names and technical words; they take precedence over pypinyin's phrases."""
